using ActorPortfolio.Cluster.Nodes;

namespace ActorPortfolio.Cluster.Tests;

public sealed class SilentLinkTests
{
    private const int FailureSeconds = 5;

    private static readonly NodeSettings Simulated = new() { Sources = (plan, _) => new SimulatedSource(plan) };

    /// <summary>After a partition this happens by chance. Left alone, the silence costs a member.</summary>
    [Fact]
    public async Task A_link_that_a_second_call_has_silenced_is_mended_before_anyone_is_removed()
    {
        using var folder = new ScratchFolder();
        var address = new HostPort("127.0.0.1", FreePort.Next());
        using var relay = new Relay(address);
        var behindRelay = Simulated with { Store = folder.Store(), Advertise = relay.Address };
        await using var called = new TestNode(behindRelay, address, FailureSeconds);
        await called.Log.WaitFor("node-up");
        await using var caller = new TestNode(Simulated with { Seeds = [address] }, failureSeconds: FailureSeconds);
        await caller.Log.WaitFor("node-up");

        var spareCall = relay.RepeatLatestCallAsync();
        await called.Log.WaitFor("member-unreachable");
        await Wait.Until(
            () => Task.FromResult(called.Log),
            log => log.Events("member-reachable").Count + log.Events("member-removed").Count > 0);
        await spareCall;

        Assert.Empty(called.Log.Events("member-removed"));
        var stored = await caller.Client.RunAsync(SimulatedSource.PlanOf(1));
        Assert.Single(stored.Outcomes);
        Assert.Empty(caller.Log.Events("node-rejoining"));
    }

    [Fact]
    public async Task A_node_whose_request_to_join_goes_unheard_starts_afresh()
    {
        using var folder = new ScratchFolder();
        var address = new HostPort("127.0.0.1", FreePort.Next());
        using var relay = new Relay(address) { SilencesFirstCall = true };
        var behindRelay = Simulated with { Store = folder.Store(), Advertise = relay.Address };
        await using var called = new TestNode(behindRelay, address);
        await called.Log.WaitFor("node-up");
        await using var caller = new TestNode(Simulated with { Seeds = [address] }, failureSeconds: 2);

        await caller.Log.WaitFor("node-up");
        var reason = caller.Log.Events("node-rejoining")[0].ToString();
        Assert.Contains("did not answer", reason, StringComparison.Ordinal);
    }
}
