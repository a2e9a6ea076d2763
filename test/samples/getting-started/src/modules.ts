import { defineModule, token } from 'scopewell/core';
import { BoardViewModel, MemoryTaskStore, type TaskStore } from './tasks';

export const Tasks = token<TaskStore>('Tasks');
export const Project = token<string>('Project');

export const app = defineModule('app', ({ bind }) => {
  bind(Tasks).to(MemoryTaskStore);
});

export const board = defineModule('board', ({ bind }) => {
  bind(BoardViewModel).toSelf([Tasks, Project]);
});
