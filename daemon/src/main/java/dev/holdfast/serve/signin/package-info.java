/** Who is calling: sign-in with a wallet, the tokens that it gives, and W3Auth. */
@NullMarked
package dev.holdfast.serve.signin;

import org.jspecify.annotations.NullMarked;
