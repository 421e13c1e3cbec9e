import { accessSync, constants, existsSync, mkdirSync, readFileSync, rmdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * The cgroup below which Carrel may make others that cap memory, if there is one. Version 2 allows no processes
 * in a group that has such children, so this is the nearest ancestor of Carrel's own that hands the controller on.
 */
export function findMemoryParent(membership = ownMembership(), mount = "/sys/fs/cgroup"): string | undefined {
	const version1 = /^\d+:memory:(.*)$/m.exec(membership)?.[1];
	if (version1) return [join(mount, "memory", version1)].find(isWritable);

	let group = /^0::(.*)$/m.exec(membership)?.[1];
	while (group) {
		const control = join(mount, group, "cgroup.subtree_control");
		if (existsSync(control) && /\bmemory\b/.test(readFileSync(control, "utf8"))) {
			return [join(mount, group)].find(isWritable);
		}
		group = group === "/" ? undefined : dirname(group);
	}
	return undefined;
}

/** Makes a cgroup whose processes and files together get no more than `bytes`, and no swap on top. */
export function createCgroup(path: string, bytes: number): void {
	mkdirSync(path, { recursive: true });
	const limits = {
		"memory.max": bytes,
		"memory.swap.max": 0,
		"memory.limit_in_bytes": bytes,
		"memory.memsw.limit_in_bytes": bytes,
	};
	for (const [file, value] of Object.entries(limits)) {
		if (existsSync(join(path, file))) writeFileSync(join(path, file), String(value));
	}
}

/** Removes a cgroup. Returns false if it still has processes. */
export function removeCgroup(path: string): boolean {
	try {
		rmdirSync(path);
	} catch (error) {
		const { code } = error as NodeJS.ErrnoException;
		if (code === "EBUSY") return false;
		if (code !== "ENOENT") throw error;
	}
	return true;
}

/** The pids in a cgroup. */
export function cgroupMembers(path: string): number[] {
	// A process in a pid namespace that Carrel cannot see is listed as 0.
	return readFileSync(join(path, "cgroup.procs"), "utf8").split("\n").map(Number).filter(Boolean);
}

function ownMembership(): string {
	return existsSync("/proc/self/cgroup") ? readFileSync("/proc/self/cgroup", "utf8") : "";
}

function isWritable(group: string): boolean {
	try {
		accessSync(group, constants.W_OK);
		accessSync(join(group, "cgroup.procs"), constants.W_OK);
		return true;
	} catch {
		return false;
	}
}
