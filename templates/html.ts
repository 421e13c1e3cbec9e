import type { JSX } from "hono/jsx/jsx-runtime";

/** What a template returns. */
export type Html = JSX.Element;
