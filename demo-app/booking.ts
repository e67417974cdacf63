import {
  Default,
  Email,
  Future,
  group,
  IfPresent,
  Integer,
  NotBlank,
  NotNull,
  Null,
  NullOrNotBlank,
  OneOf,
  Range,
  Required,
  Size,
  Type,
} from 'validate-on-call';

/** A new booking needs all its details. */
export const Create = group('Create', { extends: [Default] });

/** A change may leave details out, but cannot move to another room. */
export const Update = group('Update', { extends: [Default] });

export class Booking {
  @Null({ groups: [Create, Update] })
  id?: number;

  @NotNull({ groups: [Create] })
  @NullOrNotBlank()
  @Size({ max: 60 })
  title?: string;

  @NotNull({ groups: [Create] })
  @Email()
  contact?: string;

  @NotNull({ groups: [Create] })
  @Null({ groups: [Update] })
  @OneOf(['attic', 'garden', 'library'])
  room?: string;

  @IfPresent()
  @Integer()
  @Range({ min: 1, max: 12 })
  seats?: number;

  @Type(Date)
  @NotNull({ groups: [Create] })
  @Future({ groups: [Create, Update] })
  start?: Date;
}

@Required()
export class Confirmation {
  @NotBlank()
  reference!: string;

  @Email()
  sendTo?: string | undefined;
}
