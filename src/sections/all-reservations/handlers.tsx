import { AllReservationsPage, ManageReservationPage } from "../../../templates/all-reservations/pages.js";
import type { FormState } from "../../../templates/components/form.js";
import { lengthsUpTo } from "../../lab/booking/limits.js";
import { listState } from "../../web/editing.js";
import { rowInput } from "../../web/fields.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, type UserContext, view } from "../../web/handlers.js";
import { extendInput, reservationsQuery } from "./input.js";
import { modes } from "./modes.js";

const lengths = lengthsUpTo(7 * 24 * 60);

function managePage(
	{ staff, offer, time }: UserContext,
	{ id, view }: { id: number; view: string },
	form?: FormState,
): Page {
	const reservation = staff.reservations.get(id);
	const offers = {
		extend: offer(modes.extendReservation, { id, end: reservation.end, lengths, view }),
		end: offer(modes.endReservation, { id, view }),
	};
	const props = { reservation, lengths, offers, time, form, back: { label: "All reservations", href: view } };
	return { title: `${reservation.image} for ${reservation.user}`, body: <ManageReservationPage {...props} /> };
}

export const allReservations = view(modes.allReservations, {
	input: reservationsQuery,
	show({ staff, input, offer, time }) {
		const past = input.show === "past";
		const reservations = staff.reservations.list({ ...input, past });
		const list = listState(modes.allReservations, input);
		const shown = reservations.items.map(({ id }) => id);
		const manage = !past && offer(modes.manageReservation, { shown, view: list.address({ page: input.page }) });
		return { title: "All reservations", body: <AllReservationsPage {...{ reservations, list, manage, time }} /> };
	},
});

export const manageReservation = view(modes.manageReservation, {
	input: rowInput,
	show: (context) => managePage(context, { ...context.data, id: oneOf(context.data.shown, context.input.row) }),
});

export const extendReservation = action(modes.extendReservation, {
	input: extendInput,
	run({ staff, data, input, time }) {
		const end = staff.reservations.extend(data.id, oneOf(data.lengths, input.minutes), data.end);
		return { location: data.view, notice: `Extended until ${time.moment(end)}.` };
	},
	retry: (context, form) => managePage(context, context.data, form),
});

export const endReservation = action(modes.endReservation, {
	run({ staff, data }) {
		staff.reservations.end(data.id);
		return { location: data.view, notice: "The reservation has ended." };
	},
});
