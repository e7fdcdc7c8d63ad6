/**
 * The releases that today's code must stay compatible with: one for each version of the contract's
 * format. Add a line when that version is raised, and never remove one.
 */
export const releases = [{ formatVersion: 1, commit: 'e441994b5ed53afcbbe3225fd1acb36bb28cc9ad' }];
