// The rule tests lint their code in place of this file.
export {};
