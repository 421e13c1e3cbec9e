import type { Remedy, Step } from "../../src/lab/manage/explain.js";
import type { FormState } from "../components/form.js";
import type { Html } from "../html.js";
import { Heading } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { Picker, type Pickers } from "../manage/picker.js";

interface ExplainProps {
	action: string;
	form: FormState;
	pickers: Pickers;
	links: Links;
	answer?: { user: string; image: string; steps: Step[] };
}

const outcomes = { met: "Yes", missing: "No", blocked: "Not checked" };

const remedies: Record<Remedy["page"], string> = {
	publish: "Publish the image",
	user: "Open the user",
	image: "Open the image",
	node: "Open the node",
	resourceGroup: "Map its group",
	computer: "Open a computer",
	schedule: "Open the schedule",
};

/** Asks for a user and an image, and shows the checklist for them. */
export function ExplainPage({ action, form, pickers, links, answer }: ExplainProps): Html {
	const can = answer?.steps.every(({ outcome }) => outcome === "met");
	const addressOf = (remedy: Remedy): string | undefined =>
		remedy.page === "publish" ? links.publish({ image: answer?.image }) : links[remedy.page](remedy.id);
	return (
		<div class="medium stack">
			<Heading title="Explain" about="Why someone can, or cannot, reserve an image." failed={form} />
			<form action={action} class="panel row inline">
				<Picker form={form} pickers={pickers} kind="user" name="user" label="User" required />
				<Picker form={form} pickers={pickers} kind="image" name="image" label="Image" required />
				<button type="submit" class="primary">
					Explain
				</button>
			</form>
			<div aria-live="polite">
				{answer && (
					<section class="panel stack">
						<h2>
							{answer.user} {can ? "can" : "cannot"} reserve {answer.image} now
						</h2>
						<ol class="checklist">
							{answer.steps.map(({ claim, outcome, detail, remedy }) => (
								<li class={outcome}>
									<span class="unseen">{outcomes[outcome]}: </span>
									<strong>{claim}</strong>
									<span class="hint long">
										{detail}{" "}
										{outcome === "missing" && remedy && (
											<a href={addressOf(remedy)}>
												{addressOf(remedy) ? remedies[remedy.page] : "An admin can mend this."}
											</a>
										)}
									</span>
								</li>
							))}
						</ol>
					</section>
				)}
			</div>
		</div>
	);
}
