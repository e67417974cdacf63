import { Each, NotBlank, Valid } from 'validate-on-call';
import { Author } from './author.js';

export class Book {
  @NotBlank() title!: string;
  @Each(Valid(() => Author)) authors?: Author[];
}
