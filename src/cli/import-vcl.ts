import type { Command } from "commander";

export function importVcl(_parent: Command): void {}
