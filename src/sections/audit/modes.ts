import { permitted } from "../../web/access.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry } = workspace("audit", permitted("viewAudit"));

export const modes = defineModes({ audit: { ...entry, nav: "Audit" }, exportAudit: entry });
