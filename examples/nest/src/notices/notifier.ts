import { Inject, Injectable, Logger } from '@nestjs/common'
import { REQUEST } from '@nestjs/core'

export const NOTIFIER = Symbol('NOTIFIER')

export interface Notifier {
  send(member: string, text: string): void
}

@Injectable()
export class LogNotifier implements Notifier {
  private readonly logger = new Logger(LogNotifier.name)

  constructor(@Inject(REQUEST) private readonly request: { hostname: string }) {}

  send(member: string, text: string): void {
    this.logger.log(`From ${this.request.hostname} to ${member}: ${text}`)
  }
}
