const PASSING =
  /temporar|try (?:again )?later|too many (?:\w+ )?(?:connections|sessions)|maximum number of connections|unavailable|throttl|server (?:is )?(?:too )?busy|bandwidth limit|(?:system|internal|server) error|authenticated but not connected/i;
const ABOUT_THE_ACCOUNT = /password|credentials|locked|attempt|invalid|disabled/i;

/** Whether a refusal's words tell of a fault that passes. Not if they point at the account: trying again could lock it. */
export function soundsPassing(text: string): boolean {
  return PASSING.test(text) && !ABOUT_THE_ACCOUNT.test(text);
}
