import { Module } from '@nestjs/common'
import { LogNotifier, NOTIFIER } from './notifier'

@Module({
  providers: [{ provide: NOTIFIER, useClass: LogNotifier }],
  exports: [NOTIFIER],
})
export class NoticesModule {}
