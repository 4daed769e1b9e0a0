import { Injectable } from '@nestjs/common'
import { ConfigService } from '@nestjs/config'
import { CatalogService } from '../catalog/catalog.service'

const DAY_MS = 24 * 60 * 60 * 1000

export interface Loan {
  member: string
  title: string
  due: Date
}

@Injectable()
export class LoansService {
  private readonly loans: Loan[] = []

  constructor(
    private readonly catalog: CatalogService,
    private readonly config: ConfigService,
  ) {}

  lend(member: string, bookId: string): Loan {
    const days = Number(this.config.get('LOAN_DAYS', 21))
    const loan = { member, title: this.catalog.titleOf(bookId), due: new Date(Date.now() + days * DAY_MS) }
    this.loans.push(loan)
    return loan
  }

  overdue(): Loan[] {
    return this.loans.filter((loan) => loan.due.getTime() < Date.now())
  }
}
