import { Each, NotBlank, Valid } from 'validate-on-call';
import { Book } from './book.js';

export class Author {
  @NotBlank() name!: string;
  @Each(Valid(() => Book)) books?: Book[];
}
