/** A number and then a unit, in any spelling: `8h`, `8 hours`, `15分钟`. The backend judges it. */
export const LENGTH = /^\p{Nd}+\s*[^\p{Nd}\s]/u;
