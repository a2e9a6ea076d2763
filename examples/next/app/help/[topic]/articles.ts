export interface Article {
  title: string;
  points: string[];
}

export const articles = new Map<string, Article>([
  [
    'tour',
    {
      title: 'Things to try',
      points: [
        'Write a note on an order and press Refresh. The note stays.',
        'Look up order 1004, which was merged into 1001, or order 9, which does not exist.',
        'Take the database down, open an order, bring it back and try again.',
        'Watch the server’s log and the browser’s console as scopes open and end.',
      ],
    },
  ],
]);

/** Topics that have a new name. */
export const moved = new Map([['start', 'tour']]);
