using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>Hands every call to a test probe, whose reply is the response.</summary>
internal sealed class ProbeEndpoint(IActorRef probe) : IEndpoint, IPeers
{
    public string Self => "here:1";

    public IEndpoint Coordinator => this;

    public IEndpoint At(string address) => this;

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default) => (await probe.AskAsync<Response>(request, cancellation, Wait.Limit)).OrThrow();
}
