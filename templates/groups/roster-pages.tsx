import type { User } from "../../src/db/schema/index.js";
import type { RosterPlan } from "../../src/lab/manage/roster-import.js";
import { CheckField, type FormState, SelectField } from "../components/form.js";
import { Notice } from "../components/notice.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import type { Link } from "../manage/frame.js";
import { Outcome, Preview, Upload } from "../manage/importing.js";
import type { Column } from "../manage/list.js";

interface UploadProps {
	back: Link;
	form: FormState | undefined;
	offer: Offer;
	affiliations: { id: number; name: string }[];
}

/** Asks for a class list. */
export function RosterUpload({ affiliations, ...props }: UploadProps): Html {
	const about =
		"Use the export from Canvas, Moodle, Blackboard, Brightspace or the like as it is, or a list of usernames or addresses.";
	const options = affiliations.map(({ id, name }) => ({ value: id, label: name }));
	const remove = [{ value: "yes", label: "Remove them from the group" }];
	return (
		<Upload title="Import a roster" about={about} {...props}>
			{options.length > 1 ? (
				<SelectField form={props.form} name="affiliation" label="Affiliation" options={options} />
			) : (
				<input type="hidden" name="affiliation" value={options[0]?.value} />
			)}
			<CheckField form={props.form} name="removeMissing" label="Members who are not in the list" options={remove} />
		</Upload>
	);
}

const person: Column<Pick<User, "login" | "firstName" | "lastName" | "email">>[] = [
	{ title: "Username", cell: (row) => row.login },
	{ title: "Name", cell: (row) => `${row.firstName} ${row.lastName}` },
	{ title: "Email", cell: (row) => row.email, kind: "minor" },
];

/** Shows what a class list would change. */
export function RosterPreview({
	plan,
	...props
}: {
	plan: RosterPlan;
	back: Link;
	failed: FormState | undefined;
	offer: Offer;
}): Html {
	const { removed, skipped } = plan;
	// A user who exists keeps their own name and address, so those are shown.
	const people = plan.people.map((one) => ({ ...one, ...one.user }));
	const [added, present] = [people.filter(({ isMember }) => !isMember), people.filter(({ isMember }) => isMember)];
	const counts = { Added: added.length, "Already there": present.length, Removed: removed.length };
	return (
		<Preview {...props} counts={counts} skipped={skipped} changes={added.length + removed.length > 0}>
			{plan.keptInDoubt && (
				<Notice tone="warn">Nobody is removed while there are rows that were not understood.</Notice>
			)}
			<Outcome title="Removed" rows={removed} columns={person} />
			<Outcome
				title="Added"
				rows={added}
				columns={[...person, { title: "Account", cell: (row) => (row.user ? "Exists" : "New") }]}
			/>
			<Outcome title="Already there" rows={present} columns={person} />
		</Preview>
	);
}
