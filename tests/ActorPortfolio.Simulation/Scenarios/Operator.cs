using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Simulation;

/// <summary>Gives commands through the product's client, and repeats a call that got no answer, as that does.</summary>
internal sealed class Operator(SimulatedCluster world) : IEndpoint
{
    private const double Pause = 0.3;

    private readonly Life life = new(world.Clock, null);

    public ExperimentClient Client => new(this);

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        while (true)
        {
            try
            {
                return await world.Network.CallAsync(life, null, world.Membership.CoordinatorFor(null), request);
            }
            catch (UnavailableException)
            {
                await world.Clock.WaitAsync(Pause);
            }
        }
    }

    public Task<ExperimentStatus> SubmitAsync(Study study) =>
        Client.SubmitAsync(study.Id, study.Plan, SimulatedSource.Data);

    /// <returns>False if the command was refused, as one that comes at a random moment often is.</returns>
    public async Task<bool> TryAsync(string command, string id, Func<Task> give)
    {
        world.Trace.Note("operator", command, id);
        try
        {
            await give();
            return true;
        }
        catch (InputException refusal)
        {
            world.Trace.Note("operator", "refused", refusal.Message);
            return false;
        }
    }
}
