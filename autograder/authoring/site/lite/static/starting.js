// The seconds in which a notebook is open and its Python is not yet there.

/** Stands in for JupyterLab's, which silently drops a cell that is run before there is a session. */
export function patientExecutor({ INotebookCellExecutor, runCell }) {
  async function waiting(options) {
    if (options.cell.model.type === "code") await options.sessionContext?.ready;
    return runCell(options);
  }
  return { id: "so3-course:executor", autoStart: true, provides: INotebookCellExecutor, activate: () => ({ runCell: waiting }) };
}

/** Resolves once the notebook's Python answers, or is shut down. */
export async function started({ sessionContext }) {
  await sessionContext.ready;
  const { kernel } = sessionContext.session ?? {};
  if (kernel) await Promise.race([kernel.info, new Promise((done) => kernel.disposed.connect(done))]);
}
