import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { ContainerProvider, provide, Scope, useViewModel } from 'scopewell';
import { app, board, Project } from './modules';
import { BoardViewModel } from './tasks';

function Board() {
  const [{ tasks, draft }, vm] = useViewModel(BoardViewModel);
  return (
    <main>
      <h1>{vm.project}</h1>
      <input aria-label="New task" value={draft} onChange={(event) => vm.edit(event.target.value)} />
      <button disabled={!draft} onClick={() => vm.add()}>
        Add
      </button>
      <ul>
        {tasks.map((task, index) => (
          <li key={index}>{task}</li>
        ))}
      </ul>
    </main>
  );
}

function App() {
  const [project, setProject] = useState('Home');
  return (
    <ContainerProvider modules={[app]}>
      <button onClick={() => setProject('Home')}>Home</button>
      <button onClick={() => setProject('Work')}>Work</button>
      <Scope modules={[board]} values={[provide(Project, project)]}>
        <Board />
      </Scope>
    </ContainerProvider>
  );
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
