import type { Child, PropsWithChildren } from "hono/jsx";
import type { Image } from "../../src/db/schema/index.js";
import { Icon } from "../components/icon.js";
import type { Html } from "../html.js";

interface FrameProps {
	id: string;
	icon: Image["icon"];
	title: string;
	/** The line below the title. */
	about: Child;
	state: { label: string; tone: string };
}

/** What all the cards at the top of the home page have in common. */
export function CardFrame({ id, icon, title, about, state, children }: PropsWithChildren<FrameProps>): Html {
	return (
		<article id={id} class="panel stack" aria-labelledby={`${id}-name`}>
			<div class="titled">
				<Icon name={icon} />
				<div>
					<h2 id={`${id}-name`}>{title}</h2>
					<p class="hint">{about}</p>
				</div>
				<p id={`${id}-state`} class={`badge ${state.tone}`} aria-live="polite">
					{state.label}
				</p>
			</div>
			{children}
		</article>
	);
}
