/** A request that cannot be met. The message is meant for the user. */
export class Refusal extends Error {}
