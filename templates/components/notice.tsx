import type { PropsWithChildren } from "hono/jsx";
import type { Html } from "../html.js";

/** A message that stands out from the page. */
export function Notice({ tone = "good", children }: PropsWithChildren<{ tone?: "good" | "warn" | "bad" }>): Html {
	return <div class={`notice ${tone}`}>{children}</div>;
}
