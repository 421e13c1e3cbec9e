import type { FormState } from "../../../templates/components/form.js";
import { ComputerPreview, ComputerUpload } from "../../../templates/computers/import-pages.js";
import * as imports from "../../lab/manage/computer-import.js";
import { bytesOf } from "../../web/editing.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { computersQuery, fileInput } from "./input.js";
import { modes } from "./modes.js";
import { back } from "./outcome.js";

function uploadPage({ offer }: UserContext, form?: FormState): Page {
	return {
		title: "Import computers",
		body: <ComputerUpload {...{ form, back }} offer={offer(modes.readComputers, undefined)} />,
	};
}

function previewPage({ staff, offer }: UserContext, file: imports.ComputerFile, failed?: FormState): Page {
	const plan = imports.planComputers(staff, file);
	const props = { plan, back, failed, ...staff.computers.choices() };
	const apply = offer(modes.importComputers, { file, fingerprint: plan.fingerprint });
	return { title: "Check the import", body: <ComputerPreview {...props} offer={apply} /> };
}

export const computerFile = view(modes.computerFile, { show: (context) => uploadPage(context) });

export const readComputers = action(modes.readComputers, {
	input: fileInput,
	prepare: async ({ input }) => (await import("../../importers/computers.js")).readComputers(bytesOf(input)),
	run: ({ offer }, file) => redirect(offer(modes.previewComputers, file)),
	retry: uploadPage,
});

export const previewComputers = view(modes.previewComputers, { show: (context) => previewPage(context, context.data) });

export const importComputers = action(modes.importComputers, {
	run({ staff, data: { file, fingerprint } }) {
		imports.importComputers(staff, file, fingerprint);
		return redirect(modes.computers, { notice: "The computers are imported." });
	},
	retry: (context, form) => previewPage(context, context.data.file, form),
});

const HEADER = "name,host,schedule,groups,cores,memory_mb,speed_mhz,network_mbps,platform,connection_notes".split(",");

export const exportComputers = view(modes.exportComputers, {
	input: computersQuery,
	show({ staff, input }) {
		const rows = staff.inventory.all(input).map((computer) => {
			const { id, name, host, schedule, cores, memoryMb, speedMhz, networkMbps, platform, connectionNotes } = computer;
			const groups = staff.resourceGroups.holding("computer", id).map((group) => group.name);
			return [
				name,
				host.name,
				schedule?.name ?? "",
				groups.join("; "),
				cores,
				memoryMb,
				speedMhz,
				networkMbps,
				platform,
				connectionNotes,
			];
		});
		return { filename: "Computers", rows: [HEADER, ...rows] };
	},
});
