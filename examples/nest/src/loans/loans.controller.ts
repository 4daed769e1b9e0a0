import { Controller, Param, Post } from '@nestjs/common'
import type { Loan, LoansService } from './loans.service'

@Controller('members/:member/loans')
export class LoansController {
  constructor(private readonly loans: LoansService) {}

  @Post(':bookId')
  lend(@Param('member') member: string, @Param('bookId') bookId: string): Loan {
    return this.loans.lend(member, bookId)
  }
}
