import type { Command } from "commander";

export function demo(_parent: Command): void {}
