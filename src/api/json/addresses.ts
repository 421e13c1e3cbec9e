/** Where the API is, from the site's root. */
export const API_ROOT = "/api/v1";

export const DOCUMENT_PATH = `${API_ROOT}/openapi.json`;

/** The page that describes the API. */
export const REFERENCE_PATH = "/api";
