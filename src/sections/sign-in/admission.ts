import type { SignIn } from "../../auth/sign-ins.js";
import type { User } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { MINUTE } from "../../time/clock.js";
import { type BaseContext, type Redirect, redirect } from "../../web/handlers.js";
import { modes } from "./modes.js";

type Arriving = BaseContext & { signIn: SignIn | undefined };

/** Whose password was right, while their code is still to come. */
export interface HalfSignedIn {
	userId: number;
	/** Changes with the password, so that a reset ends the wait. */
	stamp: string;
	next: string;
}

export const HALF_SIGNED_IN = "code";

/** Where every method ends. The detour carries proof of the sign-in, so that a lost cookie can be told for what it is. */
export function admit(
	{ auth, client, log, sealer, signIn, setSignInCookie }: Arriving,
	user: User,
	next: string,
): Redirect {
	if (signIn) auth.signIns.revoke(signIn);
	const { id, token } = auth.pipeline.admit(user, client);
	log.info({ user: user.id, address: client.address }, "Signed in");
	setSignInCookie(token);
	return redirect(modes.checkCookie, { query: { proof: sealer.seal(`sign-in ${id}`), next } });
}

/** Admits someone who has shown a local password, or first asks for their code. */
export function admitLocal(context: Arriving, user: User, next: string): Redirect {
	const { auth, settings, keepsakes } = context;
	if (!settings.sign_in.local) throw new CarrelError("no-such-method");
	if (!auth.secondFactors.has(user)) return admit(context, user, next);
	const waiting: HalfSignedIn = { userId: user.id, stamp: auth.local.stampOf(user), next };
	keepsakes.give(HALF_SIGNED_IN, waiting, 5 * MINUTE);
	return redirect(modes.askForCode);
}
