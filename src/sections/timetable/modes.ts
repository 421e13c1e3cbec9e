import { defineModes } from "../../web/modes.js";

export const modes = defineModes({});
