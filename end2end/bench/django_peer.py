"""Django's admin over the peers' copy of the customers. Run as a script, it adds its user."""

import os
import sys

import django
from django.conf import settings

CONTRIB = ("admin", "auth", "contenttypes", "sessions", "messages")
settings.configure(
    SECRET_KEY="only for the benchmark",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    DATABASES={
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": os.environ["PEER_DATABASE"],
            "CONN_MAX_AGE": None,
        }
    },
    INSTALLED_APPS=[f"django.contrib.{name}" for name in CONTRIB],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
    ],
    TEMPLATES=[
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "APP_DIRS": True,
            "OPTIONS": {
                "context_processors": [
                    "django.template.context_processors.request",
                    "django.contrib.auth.context_processors.auth",
                    "django.contrib.messages.context_processors.messages",
                ]
            },
        }
    ],
)
django.setup()

# These need the settings above.
from django.contrib import admin, auth  # noqa: E402
from django.core import management, wsgi  # noqa: E402
from django.db import models  # noqa: E402
from django.test import Client  # noqa: E402
from django.urls import path  # noqa: E402

FIELDS = ("name", "uin", "remark", "credit_total", "credit_available")


class Customer(models.Model):
    uin = models.BigIntegerField(primary_key=True)
    name = models.TextField()
    remark = models.TextField()
    credit_total = models.DecimalField(max_digits=19, decimal_places=2, null=True)
    credit_available = models.DecimalField(max_digits=19, decimal_places=2, null=True)

    class Meta:
        app_label = "auth"
        db_table = "customers"
        managed = False


admin.site.register(
    Customer, list_display=FIELDS, search_fields=FIELDS[:3], ordering=["name"], list_per_page=50
)
urlpatterns = [path("admin/", admin.site.urls)]
application = wsgi.get_wsgi_application()

if __name__ == "__main__":
    management.call_command("migrate", verbosity=0, skip_checks=True)
    signed_in = Client()
    signed_in.force_login(auth.get_user_model().objects.create_superuser("admin"))
    sys.stdout.write(f"sessionid={signed_in.cookies['sessionid'].value}")
