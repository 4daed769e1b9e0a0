import { Inject, Injectable } from '@nestjs/common'
import { Cron } from '@nestjs/schedule'
import { NOTIFIER, type Notifier } from '../notices/notifier'
import { LoansService } from './loans.service'

@Injectable()
export class OverdueReminders {
  constructor(
    private readonly loans: LoansService,
    @Inject(NOTIFIER) private readonly notifier: Notifier,
  ) {}

  @Cron('0 9 * * *')
  remind(): void {
    for (const loan of this.loans.overdue()) this.notifier.send(loan.member, `${loan.title} is overdue`)
  }
}
