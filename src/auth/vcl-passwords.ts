import { createHash } from "node:crypto";
import { hashSync, verify } from "@node-rs/argon2";

/** As `$vcl$<VCL's salt in hex>$argon2id$…`. */
const WRAPPED = /^\$vcl\$([\da-f]*)(\$.+)$/;

/**
 * Turns VCL's salted SHA-1 into what is stored until its user signs in. It is hashed again with Argon2id, so that no
 * bare SHA-1 is kept, at a cost low enough to do that for a whole campus in seconds.
 */
export function wrapVclHash(sha1: string, saltInHex: string): string {
	return `$vcl$${saltInHex}${hashSync(sha1.toLowerCase(), { memoryCost: 256, timeCost: 1, parallelism: 1 })}`;
}

/** Whether a stored hash is one that came from VCL. */
export const isFromVcl = (stored: string): boolean => WRAPPED.test(stored);

/** Checks a password against a hash that came from VCL. It is quick, so the caller must hide that. */
export function verifyVclPassword(password: string, stored: string): Promise<boolean> {
	const [, salt = "", wrapped = ""] = WRAPPED.exec(stored) ?? [];
	return verify(wrapped, createHash("sha1").update(password).update(salt, "hex").digest("hex"));
}
