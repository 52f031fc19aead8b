using ActorPortfolio.Cli.Backtests;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Commands;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve;

if (args is ["optimize", ..])
{
    WarmUp.Start(args);
}

// Only the command that is asked for is built, so that `optimize` never loads the cluster's libraries.
return CommandLine.Run(args, args switch
{
    ["optimize", ..] => () => [OptimizeCommand.Create()],
    ["inspect", ..] => () => [InspectCommand.Create()],
    ["frontier", ..] => () => [FrontierCommand.Create()],
    ["backtest", ..] => () => [BacktestCommand.Create()],
    _ => () => [.. SolveCommands.Create(), .. ClusterCommands.Create(), ServeCommand.Create()],
});
