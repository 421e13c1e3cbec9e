type Page = "user" | "userGroup" | "resourceGroup" | "image" | "computer" | "schedule" | "node";

/** The addresses of staff pages, by the id of what they show. */
export interface Links extends Record<Page, (id: number) => string> {
	publish(filled?: { image?: string; group?: string }): string;
	explain(filled?: { user?: string; image?: string }): string;
}
