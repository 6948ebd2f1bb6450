#if NET
namespace System.IO
{
    /// <summary>A stand-in for the desktop alone. On nanoCLR, CoreLibrary has the real one.</summary>
    internal sealed class IOException : Exception
    {
        public IOException(string message, int code)
            : base(message) => ErrorCode = (IOExceptionErrorCode)code;

        public enum IOExceptionErrorCode
        {
            Others,
            FileNotFound,
        }

        public IOExceptionErrorCode ErrorCode { get; }
    }
}
#endif
