import { defineConfig } from "vitest/config";

const project = (name: string, include: string, more = {}) => ({ test: { name, include: [include], ...more } });
const alone = { fileParallelism: false, testTimeout: 120_000, hookTimeout: 120_000 };
const patient = { expect: { poll: { timeout: 20_000 } } };

export default defineConfig({
	test: {
		projects: [
			project("unit", "test/**/*.test.{ts,tsx}", { exclude: ["test/system/**"], testTimeout: 60_000 }),
			project("system", "test/system/**/*.test.ts", { ...alone, ...patient }),
			project("bench", "test/bench/*.measure.ts", { ...alone, ...patient, disableConsoleIntercept: true }),
			project("screenshots", "test/screenshots/*.shoot.ts", { ...alone, ...patient }),
		],
	},
});
