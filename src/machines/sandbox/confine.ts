import { type ChildProcess, spawn } from "node:child_process";
import type { ProcessId } from "./processes.js";

/** What holds for every process of one seat. */
export interface Confinement {
	/** The uid to drop to. Null when Carrel is not root, and so cannot. */
	uid: number | null;
	cgroup: string | null;
	memoryBytes: number;
	processes: number;
}

export interface SandboxState extends Confinement {
	init: ProcessId;
	/** The account's name inside the seat. */
	user: string;
}

export const SEAT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

export const NAMESPACES = ["--mount", "--pid", "--net", "--uts", "--ipc", "--cgroup"];

// Joins the cgroup, volunteers for the kernel's out-of-memory killer ahead of Carrel, and closes any
// descriptor above 3 that Carrel itself inherited: each would be a way out of the seat.
const PROLOGUE = `
	[[ -z $1 ]] || echo $$ >"$1/cgroup.procs" || exit
	{ echo "$2" >/proc/self/oom_score_adj; } 2>/dev/null
	for fd in /proc/self/fd/*; do fd=\${fd##*/}; ((fd > 3)) && exec {fd}>&-; done
	exec "\${@:3}"`;

/** Runs a command of the host without Carrel's identity or environment, in a session of its own. */
export function spawnConfined(
	{ uid, cgroup }: Confinement,
	command: string[],
	{ env, oomScore }: { env: Record<string, string>; oomScore: number },
): ChildProcess {
	const identity = uid === null ? [] : [`--reuid=${uid}`, `--regid=${uid}`, "--clear-groups"];
	const drop = ["setpriv", "--no-new-privs", ...identity];
	return spawn("bash", ["--norc", "-c", PROLOGUE, "carrel", cgroup ?? "", String(oomScore), ...drop, ...command], {
		cwd: "/",
		env: { PATH: SEAT_PATH, ...env },
		detached: true,
		stdio: ["pipe", "pipe", "pipe", "pipe"],
	});
}

/** Runs a command inside a seat. The limits are set before entering, where the user cannot interfere. */
export function spawnInside(seat: SandboxState, command: string[], env: Record<string, string> = {}): ChildProcess {
	// --data and not --as, which breaks runtimes that reserve address space without using it.
	const limits = ["prlimit", `--nproc=${seat.processes}`, `--data=${seat.memoryBytes}`, "--core=0", "--nofile=1024"];
	const enter = ["nsenter", `--target=${seat.init.pid}`, "--preserve-credentials", "--user", ...NAMESPACES];
	return spawnConfined(seat, ["nice", ...limits, ...enter, ...command], {
		env: {
			HOME: `/home/${seat.user}`,
			USER: seat.user,
			LOGNAME: seat.user,
			SHELL: "/bin/bash",
			LANG: "C.UTF-8",
			...env,
		},
		oomScore: 800,
	});
}
