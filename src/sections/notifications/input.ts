import { z } from "zod";
import { MAIL_TOPICS } from "../../db/schema/index.js";
import { ticked } from "../../web/fields.js";

export const topicsInput = z.strictObject({ topics: ticked(z.enum(MAIL_TOPICS)) });
