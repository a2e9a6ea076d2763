'use client';

import { notFound, redirect, useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { defineModule, defineScope, token, useService } from 'scopewell/lean';
import type { Article } from './articles';

const Topic = token<string>('Topic');
const CurrentArticle = token<Article>('Article');

// This page has no server component. Its load runs on the server and again in the browser, with the same result.
async function loadArticle(topic: string): Promise<Article> {
  const { articles, moved } = await import('./articles');
  if (moved.has(topic)) redirect(`/help/${moved.get(topic)}`);
  return articles.get(topic) ?? notFound();
}

const help = defineModule('help', ({ bind }) => {
  bind(CurrentArticle).toAsync(loadArticle, [Topic]);
});
const HelpScope = defineScope({ name: 'help', modules: [help], values: { topic: Topic } });

function ArticleView(): ReactNode {
  const { title, points } = useService(CurrentArticle);
  return (
    <main>
      <h1>{title}</h1>
      <ul className="rows">
        {points.map((point) => (
          <li key={point}>{point}</li>
        ))}
      </ul>
    </main>
  );
}

export default function HelpPage(): ReactNode {
  const { topic } = useParams<{ topic: string }>();
  return (
    <HelpScope topic={topic}>
      <ArticleView />
    </HelpScope>
  );
}
