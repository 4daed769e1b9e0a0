import { Module } from '@nestjs/common'
import { CatalogModule } from '../catalog/catalog.module'
import { NoticesModule } from '../notices/notices.module'
import { LoansController } from './loans.controller'
import { LoansService } from './loans.service'
import { OverdueReminders } from './overdue-reminders'

@Module({
  imports: [CatalogModule, NoticesModule],
  controllers: [LoansController],
  providers: [LoansService, OverdueReminders],
})
export class LoansModule {}
