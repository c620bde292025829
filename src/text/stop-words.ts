/** Words that shape a question and say nothing about its subject. */
export const STOP_WORDS = new Set(
  `a about am an and any are as at be been being but by can could did do does doing for from had has have having he her his
  how i if in into is it its me my no not of on or our s she should so some such t than that the their them then there these
  they this those to us via was we were what when where whether which while who whom whose why will with would you your work works implementation implements implemented like used using use`.split(
    /\s+/,
  ),
);
