export const IN_HINDSIGHT = "A plan that is made afterwards changes no sale, and stays out of Results.";
