import type { FormState } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Heading } from "../manage/frame.js";
import { Picker, type Pickers } from "../manage/picker.js";

/** The one form that lets a group reserve an image. */
export function PublishPage({
	offer,
	back,
	...field
}: {
	form: FormState;
	pickers: Pickers;
	offer: Offer;
	back: string;
}): Html {
	const about =
		"This makes the node, the group, the mapping and the grants that it takes. What exists already is kept.";
	return (
		<div class="medium stack">
			<Heading title="Publish an image" back={{ label: "Privileges", href: back }} about={about} failed={field.form} />
			<div class="panel">
				<Editor offer={offer} verb="Publish">
					<Picker {...field} kind="image" name="image" label="Image" required />
					<Picker
						{...field}
						kind="user group"
						name="group"
						label="For the group"
						hint="Its members can then reserve the image."
						required
					/>
					<Picker
						{...field}
						kind="computer group"
						name="computers"
						label="On the computers"
						hint="A group of computers."
						required
					/>
					<Picker
						{...field}
						kind="node"
						name="under"
						label="Under the node"
						hint="The group gets a node of its own there."
						required
					/>
					<Picker
						{...field}
						kind="user"
						name="teacher"
						label="Teacher (optional)"
						hint="They become the group's owner, and manage its members, its node and its reservations."
					/>
				</Editor>
			</div>
		</div>
	);
}
