import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { ContainerProvider, useService, useView } from 'scopewell';
import { app, BoardScope } from './modules';
import { BoardViewModel } from './tasks';

function Board() {
  const board = useView(useService(BoardViewModel));
  const { tasks, draft } = board.state;
  return (
    <main>
      <h1>{board.project}</h1>
      <input aria-label="New task" value={draft} onChange={(event) => board.edit(event.target.value)} />
      <button disabled={!board.canAdd} onClick={() => board.add()}>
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
      <BoardScope project={project}>
        <Board />
      </BoardScope>
    </ContainerProvider>
  );
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
