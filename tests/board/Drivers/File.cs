using RelayBc.BoardTests.Bench;

namespace System.IO
{
    /// <summary>A stand-in for the files on the internal flash, with the habits of nanoFramework's driver.</summary>
    internal static class File
    {
        /// <summary>Any failure to look the file up, even on a flash that is not mounted, is "not found".</summary>
        public static byte[] ReadAllBytes(string path)
        {
            Flash flash = Chip.Current.Flash;
            byte[]? bytes = flash.IsMounted ? flash.Find(path) : null;
            if (bytes == null)
            {
                throw Error(IOException.IOExceptionErrorCode.FileNotFound);
            }

            return path == flash.UnreadablePath ? throw Error(IOException.IOExceptionErrorCode.Others) : bytes;
        }

        /// <summary>The file is emptied before it is written, so a failure loses what it held.</summary>
        public static void WriteAllBytes(string path, byte[] bytes)
        {
            Flash flash = Chip.Current.Flash;
            flash.Writes++;
            if (!flash.IsMounted)
            {
                throw Error(IOException.IOExceptionErrorCode.Others);
            }

            if (flash.WritesAreLost)
            {
                return;
            }

            flash.Put(path, new byte[0]);
            if (flash.WritesFail)
            {
                throw Error(IOException.IOExceptionErrorCode.Others);
            }

            flash.Put(path, bytes);
        }

        private static IOException Error(IOException.IOExceptionErrorCode code) => new IOException("", (int)code);
    }
}
