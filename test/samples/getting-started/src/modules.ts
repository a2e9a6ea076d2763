import { defineModule, defineScope, token } from 'scopewell';
import { BoardViewModel, MemoryTaskStore, type TaskStore } from './tasks';

export const Tasks = token<TaskStore>('Tasks');
export const Project = token<string>('Project');

export const app = defineModule('app', ({ bind }) => {
  bind(Tasks).to(MemoryTaskStore);
});

const board = defineModule('board', ({ bind }) => {
  bind(BoardViewModel).toSelf([Tasks, Project]);
});

export const BoardScope = defineScope({ modules: [board], values: { project: Project } });
