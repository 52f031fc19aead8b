using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

/// <summary>The part of the pbm adapter that needs no Petabridge.Cmd, and so can be compiled.</summary>
public class TextConsoleTests
{
    [Theory]
    [InlineData("watch", "finished", null)]
    [InlineData("watch", "cancelled", "'experiment watch' failed, with the status shown above.")]
    [InlineData("status", "cancelled", null)]
    [InlineData("status", null, "No such experiment.")]
    public async Task Only_a_command_that_succeeds_is_answered_as_a_success(string name, string? status, string? error)
    {
        var console = new TextConsole(_ => { });
        Assert.Equal(error, await console.ServeAsync(Command(name), "e", new Unchanging(status)));
    }

    [Fact]
    public async Task A_watch_ends_when_it_is_abandoned()
    {
        using var abandoned = new CancellationTokenSource();
        var console = new TextConsole(_ => abandoned.Cancel(), abandoned.Token);
        var watch = console.ServeAsync(Command("watch"), "e", new Unchanging("running"));
        Assert.NotNull(await watch.WaitAsync(TimeSpan.FromMinutes(2)));
    }

    private static OperatorCommand Command(string name) => OperatorCommands.All.Single(command => command.Name == name);

    /// <summary>A cluster whose one experiment keeps its status; null for a cluster without it.</summary>
    private sealed class Unchanging(string? status) : IEndpoint
    {
        public Task<Response> CallAsync(Request request, CancellationToken cancellation = default) => status is null
            ? throw new InputException("No such experiment.")
            : Task.FromResult(new Response { Status = new ExperimentStatus { Id = "e", Status = status } });
    }
}
