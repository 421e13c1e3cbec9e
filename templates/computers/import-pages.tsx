import type { ComputerPlan, PlannedComputer } from "../../src/lab/manage/computer-import.js";
import type { FormState } from "../components/form.js";
import { Notice } from "../components/notice.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import type { Link } from "../manage/frame.js";
import { Outcome, Preview, Upload } from "../manage/importing.js";
import type { Column } from "../manage/list.js";
import type { ComputerFormProps } from "./computer-fields.js";

/** Asks for a table of computers. */
export function ComputerUpload(props: { back: Link; form: FormState | undefined; offer: Offer }): Html {
	const about =
		"A table with a column of names, and perhaps host, schedule, groups, cores, memory and notes. An export from the list shows the form.";
	return <Upload title="Import computers" about={about} {...props} />;
}

interface PreviewProps extends Pick<ComputerFormProps, "back" | "hosts" | "schedules"> {
	plan: ComputerPlan;
	failed: FormState | undefined;
	offer: Offer;
}

/** Shows what a table of computers would change. */
export function ComputerPreview({ plan, hosts, schedules, ...props }: PreviewProps): Html {
	const describe = ({ values }: PlannedComputer): string =>
		[
			hosts.find(({ id }) => id === values.hostId)?.name,
			schedules.find(({ id }) => id === values.scheduleId)?.name,
			values.cores && `${values.cores} cores`,
			values.memoryMb && `${values.memoryMb} MB`,
			values.speedMhz && `${values.speedMhz} MHz`,
			values.networkMbps && `${values.networkMbps} Mbps`,
			values.platform,
			values.connectionNotes,
		]
			.filter(Boolean)
			.join(" · ");
	const columns: Column<PlannedComputer>[] = [
		{ title: "Name", cell: ({ values }) => values.name },
		{ title: "Gets", cell: describe },
		{ title: "Joins", cell: ({ joins }) => joins.join(", ") },
	];
	const having = (outcome: PlannedComputer["outcome"]): PlannedComputer[] =>
		plan.computers.filter((one) => one.outcome === outcome);
	const [added, changed, present] = [having("added"), having("changed"), having("unchanged")];
	const counts = { Added: added.length, Changed: changed.length, "Already there": present.length };
	return (
		<Preview {...props} counts={counts} skipped={plan.skipped} changes={added.length + changed.length > 0}>
			{plan.newGroups.length > 0 && (
				<Notice tone="warn">These groups will be made: {plan.newGroups.join(", ")}.</Notice>
			)}
			<Outcome title="Added" rows={added} columns={columns} />
			<Outcome title="Changed" rows={changed} columns={columns} />
			<Outcome title="Already there" rows={present} columns={columns.slice(0, 1)} />
		</Preview>
	);
}
