import type { FormState } from "../../../templates/components/form.js";
import { ExampleDiv, ExampleForm, ExamplePage, ExampleUpdate } from "../../../templates/example/example-page.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { chooseInput } from "./input.js";
import { modes } from "./modes.js";

function page({ offer }: UserContext, { form, text }: { form?: FormState; text?: string } = {}): Page {
	const options = ["Red", "Green", "Blue"];
	const body = (
		<ExamplePage>
			<ExampleForm offer={offer(modes.exampleChoose, { options })} options={options} form={form} />
			<ExampleUpdate offer={offer(modes.exampleUpdate, undefined)} text={text} />
		</ExamplePage>
	);
	return { title: "Example", body };
}

export const example = view(modes.example, { show: (context) => page(context) });

export const exampleChoose = action(modes.exampleChoose, {
	input: chooseInput,
	run: ({ data, input }) => redirect(modes.example, { notice: `You chose ${oneOf(data.options, input.option)}.` }),
	retry: (context, form) => page(context, { form }),
});

export const exampleUpdate = view(modes.exampleUpdate, {
	show(context) {
		const text = "Dynamic update";
		return { ...page(context, { text }), fragment: <ExampleDiv text={text} /> };
	},
});
