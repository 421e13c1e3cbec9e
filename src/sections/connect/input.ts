import { z } from "zod";
import { wholeNumber } from "../../web/fields.js";

export const connectInput = z.strictObject({ reservation: wholeNumber() });

export const terminalInput = z.strictObject({ columns: wholeNumber().default(0), rows: wholeNumber().default(0) });
