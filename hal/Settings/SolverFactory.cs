using RelayBc.Core;
using RelayBc.Core.Solvers;
using RelayBc.Core.Solvers.Exact;
using RelayBc.Core.Solvers.Sca;
using RelayBc.Hal.Protocol;

namespace RelayBc.Hal.Settings
{
    internal static class SolverFactory
    {
        public static ISolver Create(SolverKind kind)
            => kind == SolverKind.Sca ? new ScaSolver() : (ISolver)new ExactSolver();

        public static ISlicedSolver CreateSliced(SolverKind kind)
            => kind == SolverKind.Sca ? new SlicedSca() : (ISlicedSolver)new SlicedExact();
    }
}
