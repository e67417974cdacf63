import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { Body, Controller, Module, Post } from '@nestjs/common';
import { initTRPC, type inferRouterInputs } from '@trpc/server';
import { useForm } from 'react-hook-form';
import { DataSource } from 'typeorm';
import {
  Allow,
  AnyOf,
  BlankAs,
  createMapping,
  createValidator,
  defineValueExtractor,
  Each,
  Email,
  IfPresent,
  IntersectionOf,
  Json,
  Length,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Nullable,
  OneOf,
  registerValueExtractor,
  Required,
  Returns,
  SameAs,
  schemaOf,
  Separated,
  Size,
  snakeCase,
  Transform,
  Tuple,
  Type,
  Upload,
  Valid,
  Values,
  When,
  WireName,
} from 'validate-on-call';
import { ValidateOnCallModule } from 'validate-on-call/nest';
import { mikroOrmResolver, mongooseResolver, typeOrmResolver } from 'validate-on-call/orm';

enum Role {
  Customer,
  Admin,
}

@Required()
@WireName(snakeCase)
class Signup {
  @Email() email!: string;
  @Length({ min: 12 }) password!: string;
  @SameAs('password') passwordAgain!: string;
  @OneOf(Role) role = Role.Customer;
  @IfPresent() @Nullable() @Length({ max: 200 }) bio?: string | null;
  @IfPresent() @AnyOf([Type(String)], [Type(Array), Each(Type(String))]) tags?: string | string[];
  @IfPresent() @Tuple([Type(Number), Max(180)], [Type(Number), Max(90)]) place?: [number, number];
}
class PublicUser {
  @Email() email!: string;
}
class User extends PublicUser {
  passwordHash = '';
}

@Controller('users')
export class Users {
  @Post()
  @Returns(Valid(() => PublicUser))
  async add(@Body() signup: Signup): Promise<User> {
    return new User();
  }
}
@Module({ imports: [ValidateOnCallModule.forRoot({ strict: true, responses: 'strip' })] })
export class App {}

export class Fine {
  @Allow() any: unknown;
  @Tuple([Type(Number)], [Email()]) pair!: readonly [number, string | null];
  @Tuple([Type(Number)], [Type(Number)]) loose!: number[];
  @AnyOf([Email()], [Valid(() => User)], [NotNull()]) either!: string | User;
  @When((fine: Fine) => fine.any === 1, NotBlank(), Email()) mail?: string;
  @When<Fine>((fine) => fine.any === 1, Min(1)) count?: number;
  @Separated() @Json() ids!: Set<number>;
  @BlankAs(null) since!: Date | null;
  @BlankAs('') note!: string;
  @Upload({ maxSize: 1, types: ['image/*'] }) web!: File;
  @Each(Upload()) multer!: { size: number; mimetype: string; path: string }[];
  @Transform((text, { holder }) => `${text} ${String(holder.unit)}`)
  @Transform(JSON.parse)
  @Transform(parseInt)
  amount!: string;
  @Valid(() => User) @NotNull() author!: Promise<User>;
  @NotEmpty() @Each(Valid(() => User)) readers!: Promise<User[]>;
  @Size({ max: 3 }) collection!: Iterable<User> & { length: number };
}

export class Wrong {
  // @ts-expect-error the positions are swapped
  @Tuple([Type(Number)], [Email()]) pair!: [string, number];
  // @ts-expect-error it is longer
  @Tuple([Type(Number)]) triple!: [number, number];
  // @ts-expect-error no list takes a date
  @AnyOf([Email()], [Type(Boolean)]) either!: string | Date;
  // @ts-expect-error the conditional rule is for text
  @When(() => true, Email()) count!: number;
  // @ts-expect-error text is no list
  @Separated() word!: string;
  // @ts-expect-error a number cannot be empty text
  @BlankAs('') size!: number;
  // @ts-expect-error a name is no file
  @Upload() name!: string;
  // @ts-expect-error the promise gives a number
  @Email() later!: Promise<number>;
}

export class Paginated<Item> {
  @Each(Valid()) items!: Item[];
  @Values(NotNull(), Valid()) byId!: Record<string, Item>;
  @Valid() first?: Item;
  @Valid() get last(): Item | undefined {
    return this.first;
  }
  // @ts-expect-error a list is no text, whatever it holds
  @Email() others!: Item[];
  // @ts-expect-error nor is a number, in a generic class
  @Email() total!: number;
}
export class Page<Item extends object> {
  @NotEmpty() @Each(Valid()) items!: Item[];
}
export abstract class Repository<Entity extends { id: number }, Id extends string = string> {
  @Returns(Valid()) async save(@Valid() entity: Entity): Promise<Entity> {
    return entity;
  }
  @Returns(Each(Valid())) findAll<Filter extends object>(
    @NotBlank() id: Id,
    @Valid() filter: Partial<Entity> & Filter,
  ): Entity[] {
    return [];
  }
  // @ts-expect-error a number is no text
  remove(@Email() id: number): void {}
}
export abstract class CrudController<Entity, Input extends object> {
  @Post() @Returns(NotNull(), Valid()) create(
    @Body() @Valid() input: Input,
  ): Promise<Paginated<Entity>> {
    throw new Error();
  }
}
createMapping().type(Page).field('items').constraint(NotEmpty());

class Box<Item> {
  constructor(readonly item: Item) {}
}
const box = defineValueExtractor({
  container: Box,
  extract: (held, to) => to.value(null, held.item),
});
registerValueExtractor({
  container: Box,
  slot: 1,
  extract: (held, to) => to.value(null, held.item),
});
// @ts-expect-error a box has no such property
defineValueExtractor({ container: Box, extract: (held, to) => to.value(null, held.other) });

const validator = createValidator({ valueExtractors: [box] });
for (const traversableResolver of [
  typeOrmResolver(new DataSource({ type: 'sqljs' })),
  mikroOrmResolver(),
  mongooseResolver(),
])
  validator.with({ traversableResolver });

class Query extends IntersectionOf(PublicUser, Fine, Signup, { dropObjectRules: true }) {}
export const joined: [string, number | undefined] = [
  new Query().password,
  new (IntersectionOf(User, Fine))().count,
];

class Form {
  @Email() email!: string;
  @Type(Date) born?: Date;
  @Each(Valid(() => User)) friends!: User[];
  greet(): string {
    return this.email;
  }
}
const typed = schemaOf(Form, { typedInput: true });

export function Component(): void {
  const { register, handleSubmit } = useForm({ resolver: standardSchemaResolver(typed) });
  register('friends.0.email');
  // @ts-expect-error there is no such field
  register('mail');
  handleSubmit((form) => form.greet());
  useForm<PublicUser>({
    resolver: standardSchemaResolver(schemaOf(PublicUser, { typedInput: true })),
  });
}

const { router, procedure } = initTRPC.create();
export const api = router({ greet: procedure.input(typed).query(({ input }) => input.greet()) });
export const sent: inferRouterInputs<typeof api>['greet'] = { email: 'a@b', friends: [] };
// @ts-expect-error the address is text
export const missent: inferRouterInputs<typeof api>['greet'] = { email: 5, friends: [] };
