type Page = "user" | "userGroup" | "resourceGroup" | "image" | "computer" | "schedule" | "node";

/** The address of a page, or nothing if this user may not go there. */
export type LinkTo = (id: number) => string | undefined;

/** The addresses of staff pages, by the id of what they show. */
export interface Links extends Record<Page, LinkTo> {
	publish(filled?: { image?: string; group?: string }): string | undefined;
	explain(filled?: { user?: string; image?: string }): string | undefined;
}
