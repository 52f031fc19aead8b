using ActorPortfolio.Cli.Backtests;
using ActorPortfolio.Cli.Frame;

namespace ActorPortfolio.Cli.Commands;

/// <summary>The commands that turn data into one result. The server offers each as a route.</summary>
internal static class SolveCommands
{
    public static ProductCommand[] Create() =>
        [OptimizeCommand.Create(), InspectCommand.Create(), FrontierCommand.Create(), BacktestCommand.Create()];
}
