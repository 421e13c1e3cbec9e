import type { Html } from "../html.js";

const drawings = {
	terminal: "M5 7l5 5-5 5M12 17h7",
	computer: "M4 5h16v11H4zM9 20h6M12 16v4",
	code: "M8 7l-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14",
	database: "M5 6c0-4 14-4 14 0s-14 4-14 0v12c0 4 14 4 14 0V6M5 12c0 4 14 4 14 0",
	chart: "M4 4v16h16M9 16v-5M14 16V7M19 16v-3",
	flask: "M9 3h6M10 3v6L4.5 19a1.3 1.3 0 0 0 1.2 2h12.6a1.3 1.3 0 0 0 1.2-2L14 9V3M7 15h10",
	pen: "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4",
};

export const iconNames = Object.keys(drawings);

/** A decorative picture on a tile. */
export function Icon({ name }: { name: keyof typeof drawings }): Html {
	return (
		<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
			<path d={drawings[name]} />
		</svg>
	);
}
