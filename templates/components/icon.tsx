import type { Html } from "../html.js";

const drawings = {
	terminal: "M5 7l5 5-5 5M12 17h7",
	computer: "M4 5h16v11H4zM9 20h6M12 16v4",
};

/** A decorative picture on a tile. */
export function Icon({ name }: { name: keyof typeof drawings }): Html {
	return (
		<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
			<path d={drawings[name]} />
		</svg>
	);
}
