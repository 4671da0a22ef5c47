import { REGISTERS } from '../hardware/registers';

/** For a list to choose from. `status` is first, since it is what people most often want to read. */
export const REGISTER_CHOICES = REGISTERS.toReversed().map(({ name, summary }) => ({
  label: name,
  description: summary,
}));
