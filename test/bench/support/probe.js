// Loaded into a server. On each SIGUSR2 it logs the event loop's delay since the one before.
import { monitorEventLoopDelay } from "node:perf_hooks";

const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
process.on("SIGUSR2", () => {
	console.error(`delay ${delay.percentile(99) / 1e6} ${delay.max / 1e6}`);
	delay.reset();
});
