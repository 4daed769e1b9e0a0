import { Injectable, Logger } from '@nestjs/common'

export const NOTIFIER = Symbol('NOTIFIER')

export interface Notifier {
  send(member: string, text: string): void
}

@Injectable()
export class LogNotifier implements Notifier {
  private readonly logger = new Logger(LogNotifier.name)

  send(member: string, text: string): void {
    this.logger.log(`To ${member}: ${text}`)
  }
}
