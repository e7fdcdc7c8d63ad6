using System.Text.Json;
using Google.Protobuf;
using Outrigger.Describe.Building;
using Outrigger.Describe.Filtering;
using Outrigger.Describe.Loading;
using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe;

/// <summary>
/// The host's <c>describe</c> command, which bindgen drives: a request as JSON on standard input,
/// and its answer as JSON on standard output. It reads metadata only, so none of the library's code
/// runs.
/// </summary>
public static class DescribeCommand
{
    private const int UsageError = 64;
    private const int InputError = 65;

    /// <summary>Takes the arguments after <c>describe</c>, and returns the exit code.</summary>
    public static int Run(string[] args)
    {
        using var input = Console.OpenStandardInput();
        using var output = Console.OpenStandardOutput();
        var json = RequestJson.Default;
        try
        {
            switch (args)
            {
                case ["public"]:
                    var files = JsonSerializer.Deserialize(input, json.StringArray)!;
                    JsonSerializer.Serialize(
                        output,
                        Array.FindAll(files, file =>
                            AssemblyFile.Read(file) is { HasPublicTypes: true }
                        ),
                        json.StringArray
                    );
                    return 0;
                case ["dependencies"]:
                    var needs = DependencyWalk.Run(
                        JsonSerializer.Deserialize(input, json.DependenciesRequest)!
                    );
                    JsonSerializer.Serialize(output, needs, json.DependenciesResponse);
                    return 0;
                case ["contract"]:
                    var contract = Describe(
                        JsonSerializer.Deserialize(input, json.ContractRequest)!
                    );
                    JsonSerializer.Serialize(output, contract, json.ContractResponse);
                    return 0;
                default:
                    Console.Error.WriteLine(
                        "`describe` is for `outrigger bind`, which gives it `public`, "
                            + "`dependencies` or `contract`."
                    );
                    return UsageError;
            }
        }
        catch (DescribeException error)
        {
            using var errors = new StreamWriter(Console.OpenStandardError());
            errors.WriteLine(error.Message);
            return InputError;
        }
    }

    /// <summary>Builds the contract, and lists the user's patterns that matched nothing.</summary>
    private static ContractResponse Describe(ContractRequest request)
    {
        using var library = new LibraryMetadata(request);
        var filter = new Filter(request);
        var contract = new ContractBuilder(library, filter, request).Build();
        return new ContractResponse(contract.ToByteArray(), [.. filter.Unmatched()]);
    }
}
