// Where the weights of each kind of decision start in a model.

export const DETAIL_WEIGHTS: i32 = 0;
export const SET_WEIGHTS: i32 = 896;
export const SIGN_WEIGHTS: i32 = 1344;
export const REFINEMENT_WEIGHTS: i32 = 2304;
export const MODEL_WEIGHTS: i32 = 2336;
