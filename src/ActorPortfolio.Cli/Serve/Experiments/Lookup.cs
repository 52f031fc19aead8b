using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Wire;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Experiments;

/// <summary>Nodes refuse all bad requests alike, whereas HTTP tells an unknown id from a wrong moment.</summary>
internal static class Lookup
{
    public static string IdOf(HttpContext http) => (string)http.Request.RouteValues["id"]!;

    public static Task<ExperimentStatus> FindAsync(
        this ExperimentClient client, string id, CancellationToken cancellation) =>
        client.StatusAsync(id, cancellation).RefusedAs(StatusCodes.Status404NotFound);

    public static async Task<T> RefusedAs<T>(this Task<T> call, int status)
    {
        await ((Task)call).RefusedAs(status);
        return await call;
    }

    public static async Task RefusedAs(this Task call, int status)
    {
        try
        {
            await call;
        }
        catch (InputException error)
        {
            throw new HttpRefusal(status, error.Message);
        }
    }
}
