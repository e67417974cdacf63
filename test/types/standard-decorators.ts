import {
  Email,
  Min,
  NotBlank,
  ParameterScriptAssert,
  Params,
  Returns,
  ScriptAssert,
  ValidateOnCall,
} from 'validate-on-call';

@ValidateOnCall()
@ScriptAssert((account: Account) => account.email !== '')
@Params({ email: [Email()] })
export class Account {
  @Email() email?: string;
  @ValidateOnCall() @Min(1) accessor level = 1;
  // @ts-expect-error a number is no text
  @Email() age = 1;

  @ValidateOnCall() @NotBlank() get label(): string {
    return 'a';
  }

  @ValidateOnCall()
  @Params({ from: [Min(0)], to: [] })
  @ParameterScriptAssert((from: number, to: number) => from < to)
  @Returns(Min(1))
  async span(from: number, to: number): Promise<number> {
    return to - from;
  }

  // @ts-expect-error on a result
  @Returns(Email()) count(): number {
    return 1;
  }
}
