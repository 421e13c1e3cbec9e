import { z } from "zod";

export const chooseInput = z.strictObject({ option: z.string("Choose an option") });
