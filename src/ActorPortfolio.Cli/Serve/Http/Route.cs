using ActorPortfolio.Text;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>One route, defined once for the server and for its OpenAPI document.</summary>
/// <param name="Method">Such as GET.</param>
/// <param name="Path">It may hold <c>{id}</c>.</param>
/// <param name="Name">The operation's id.</param>
/// <param name="Summary">What it does, in a sentence or two.</param>
/// <param name="Serve">Answers a request that has been admitted.</param>
internal sealed record Route(string Method, string Path, string Name, string Summary, RequestDelegate Serve)
{
    public IReadOnlyList<QueryParameter> Query { get; init; } = [];

    /// <summary>The name of the schema of the form that it takes.</summary>
    public string? Form { get; init; }

    /// <summary>The name of the schema of its JSON.</summary>
    public string? Json { get; init; }

    /// <summary>What it can answer with besides JSON.</summary>
    public IReadOnlyList<string> OtherMediaTypes { get; init; } = [];

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>Whether it needs no token.</summary>
    public bool IsPublic { get; init; }

    /// <summary>Health checks often ask with HEAD.</summary>
    public string[] Methods => IsPublic ? [Method, HttpMethods.Head] : [Method];

    public Task ServeAsync(HttpContext http)
    {
        if (!IsPublic)
        {
            RefuseStrayParameters(http.Request.Query);
        }

        http.Response.StatusCode = Status;
        return Serve(http);
    }

    private void RefuseStrayParameters(IQueryCollection query)
    {
        var names = Query.Select(parameter => parameter.Name).ToList();
        foreach (var (name, values) in query)
        {
            if (!names.Contains(name))
            {
                var taken = names.Count > 0 ? string.Join(", ", names) : "none";
                var cure = Form is null ? "" : " Options go in the form.";
                throw new InputException(
                    $"There is no query parameter '{name}' here.{Spelling.Suggest(name, names)} "
                    + $"This route takes {taken}.{cure}");
            }

            if (values.Count > 1)
            {
                throw new InputException($"The query parameter '{name}' is given more than once. Keep one.");
            }
        }
    }
}
