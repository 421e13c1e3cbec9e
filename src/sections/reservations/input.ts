import { z } from "zod";
import { filledLine, pageNumber, searchText, wholeNumber } from "../../web/fields.js";
import { endFields, startFields } from "../../web/moments.js";

export const listInput = z.object({ q: searchText, page: pageNumber, refresh: z.string().optional() });

export const statusInput = listInput.extend({ seen: z.string().optional() });

export const imageInput = z.strictObject({ image: wholeNumber() });

export const reservationInput = z.strictObject({ reservation: wholeNumber() });

export const extendInput = reservationInput.extend({ minutes: wholeNumber("Choose how much time to add") });

export const alternativeInput = z.strictObject({ choice: wholeNumber() });

export const lessonInput = z.strictObject({ lesson: wholeNumber() });

export const entryInput = z.strictObject({ entry: wholeNumber() });

export const timingInput = z.strictObject({ ...startFields, ...endFields, minutes: wholeNumber("Choose a length") });

export const restartInput = z.strictObject({ to: z.enum(["reboot", "reinstall"]) });

export const captureInput = z.strictObject({ comment: filledLine("What changed", 500) });
