import { Injectable, NotFoundException } from '@nestjs/common'

@Injectable()
export class CatalogService {
  private readonly titles = new Map([
    ['b1', 'Knots for Small Boats'],
    ['b2', 'A Year of Bread'],
  ])

  titleOf(bookId: string): string {
    const title = this.titles.get(bookId)
    if (!title) throw new NotFoundException(`There is no book ${bookId}`)
    return title
  }
}
